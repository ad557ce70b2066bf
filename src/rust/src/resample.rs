//! Entry points for permutation and bootstrap tests.

use extendr_api::prelude::*;

extendr_module! {
    mod resample;
}
