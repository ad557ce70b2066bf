//! Entry points for suffix trees and tries.

use extendr_api::prelude::*;

extendr_module! {
    mod suffix;
}
