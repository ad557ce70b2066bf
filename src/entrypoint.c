// R looks for R_init_ctxtree. Calling Rust from it also makes the linker keep the static library.

#include "jumps.h"

#include <R_ext/Rdynload.h>

void R_init_ctxtree_extendr(DllInfo *dll);
void register_extendr_panic_hook(void);
void ctxtree_set_jump_holder(bool (*holder)(void (*)(void *), void *));

static const R_ExternalMethodDef externals[] = {
    {"ctxtree_resume_jump", (DL_FUNC)&ctxtree_resume_jump, 0},
    {NULL, NULL, 0},
};

void R_init_ctxtree(DllInfo *dll) {
    register_extendr_panic_hook();
    ctxtree_prepare_jumps();
    ctxtree_set_jump_holder(ctxtree_hold_jump);
    R_registerRoutines(dll, NULL, NULL, NULL, externals);
    R_init_ctxtree_extendr(dll);
}
