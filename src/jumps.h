// R leaves a call by a jump on an error, an interrupt or an exiting handler. A jump must not cross
// Rust frames, so it is held while Rust cleans up, and resumed from R. Rust has no setjmp().

#include <Rinternals.h>
#include <stdbool.h>

// Call once, before the others.
void ctxtree_prepare_jumps(void);

// Runs body(data) under the session's handlers. Returns false if R jumped out of it.
bool ctxtree_hold_jump(void (*body)(void *), void *data);

// Goes on with the jump that was held last. It does not return.
SEXP ctxtree_resume_jump(SEXP arguments);
