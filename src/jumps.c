#include "jumps.h"

#include <setjmp.h>

static SEXP held_jump;

struct call {
    void (*body)(void *);
    void *data;
};

static SEXP run(void *pointer) {
    struct call *call = pointer;
    call->body(call->data);
    return R_NilValue;
}

static void land(void *landing, Rboolean jumped) {
    if (jumped) {
        longjmp(*(jmp_buf *)landing, 1);
    }
}

void ctxtree_prepare_jumps(void) {
    held_jump = R_MakeUnwindCont();
    R_PreserveObject(held_jump);
}

bool ctxtree_hold_jump(void (*body)(void *), void *data) {
    struct call call = {body, data};
    jmp_buf landing;
    if (setjmp(landing)) {
        return false;
    }
    R_UnwindProtect(run, &call, land, &landing, held_jump);
    return true;
}

SEXP ctxtree_resume_jump(SEXP arguments) {
    (void)arguments;
    R_ContinueUnwind(held_jump);
}
