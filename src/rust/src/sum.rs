//! Entry points for sums of counts.

use extendr_api::prelude::*;

extendr_module! {
    mod sum;
}
