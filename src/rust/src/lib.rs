//! The R bindings of ctxtree: each `ffi_*` function converts, calls the core and converts back.

use extendr_api::prelude::*;

// The boundary with R.
mod convert;
mod failure;
mod guard;
mod handle;
mod host;
mod pages;
mod read;
mod reply;
mod sys;
mod write;

// Entry points.
mod answer;
mod bayes;
mod chain;
mod grow;
mod input;
mod mixture;
mod regression;
mod resample;
mod score;
mod simulate;
mod smooth;
mod suffix;
mod sum;

extendr_module! {
    mod ctxtree;
    use answer;
    use bayes;
    use chain;
    use grow;
    use handle;
    use input;
    use mixture;
    use regression;
    use resample;
    use score;
    use simulate;
    use smooth;
    use suffix;
    use sum;
}
