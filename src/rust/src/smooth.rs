//! Entry points for smoothed models.

use extendr_api::prelude::*;

extendr_module! {
    mod smooth;
}
