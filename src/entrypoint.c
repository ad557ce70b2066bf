// R looks for R_init_ctxtree. Calling Rust from it also makes the linker keep the static library.

#include <R_ext/Rdynload.h>

void R_init_ctxtree_extendr(DllInfo *dll);
void register_extendr_panic_hook(void);

void R_init_ctxtree(DllInfo *dll) {
    register_extendr_panic_hook();
    R_init_ctxtree_extendr(dll);
}
