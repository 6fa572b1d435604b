// `keep_compact` and `with_compact`: binding the names of an environment to compact objects again. No object is
// changed, so every pointer that R has given out lives for as long as something refers to its vector.

#include "map.h"

// The switch of `keep_compact`, and the calls of `with_compact` that are running.
static bool is_switched_on;
static int open_blocks;

bool is_keeping(void) { return is_switched_on || open_blocks > 0; }

// One pass over an environment.
typedef struct {
    SEXP env;
    Map replaced; // What several names or frames share is replaced once, and stays shared.
    SEXP alive;   // A list of all that `replaced` has, so that no address is used again.
    int tried;    // The vectors whose values were read.
    size_t bytes; // Of the vectors that were replaced.
    bool has_risky_table;
} Pass;

static SEXP replacement_of(const Pass *pass, SEXP x) { return (SEXP)map_find(&pass->replaced, (uintptr_t)x)->value; }

static SEXP replace(Pass *pass, SEXP old, SEXP new) {
    PROTECT(new);
    SETCDR(pass->alive, Rf_cons(new, Rf_cons(old, CDR(pass->alive))));
    map_add(&pass->replaced, (uintptr_t)old, (uintptr_t)new);
    if (!is_frame(old)) pass->bytes += XLENGTH(old) * element_size(TYPEOF(old));
    UNPROTECT(1);
    return new;
}

// Another package's ALTREP vector may be lazy or tied to a file, and R's sequences take no memory. None is touched.
static bool is_long(SEXP core) {
    return element_size(TYPEOF(core)) && (!ALTREP(core) || is_coded(core) || is_held(core)) && XLENGTH(core) >= LONG;
}

// A compact vector to replace `x`, or null.
static SEXP shrunk(Pass *pass, SEXP x) {
    SEXP core = unwrap(x), known = replacement_of(pass, x);
    if (known) return is_coded(known) ? known : NULL;
    if (!is_long(core) || is_compact(core)) return NULL;
    if (!has_mark(core, DOES_NOT_SHRINK, pass->env)) {
        pass->tried++;
        SEXP coded = encode_vector(x);
        if (coded) return replace(pass, x, with_attributes(coded, x));
    }
    add_mark(core, DOES_NOT_SHRINK, pass->env);
    return NULL;
}

static SEXP kept_frame(Pass *pass, SEXP frame);

static SEXP kept_column(SEXP column, void *context) {
    Pass *pass = context;
    if (is_frame(column)) return kept_frame(pass, column);
    if (replacement_of(pass, column)) return replacement_of(pass, column);
    if (ALTREP(unwrap(column)) || !can_hold(TYPEOF(column))) return column;
    SEXP held = replace(pass, column, with_attributes(hold(plain_copy(column)), column));
    add_mark(held, DOES_NOT_SHRINK, pass->env);
    return held;
}

// A frame that has gained a list column is safe from data.table only if no column is the package's.
static SEXP made_plain(Pass *pass, SEXP frame) {
    for (R_xlen_t i = 0; i < XLENGTH(frame); i++) {
        SEXP core = unwrap(VECTOR_ELT(frame, i));
        if (ALTREP(core) && is_long(core)) return replace(pass, frame, map_columns(frame, plain_column, NULL));
    }
    return frame;
}

// A frame is replaced if a column shrinks, or if it has plain columns beside the package's, which data.table tears.
static SEXP kept_frame(Pass *pass, SEXP frame) {
    R_CheckStack();
    if (replacement_of(pass, frame)) return replacement_of(pass, frame);
    if (Rf_inherits(frame, "data.table")) {
        pass->has_risky_table |= is_risky_table(frame);
        return frame;
    }
    if (must_stay_plain(frame)) return made_plain(pass, frame);
    bool shrinks = false, has_plain = false, has_ours = false;
    for (R_xlen_t i = 0; i < XLENGTH(frame); i++) {
        SEXP column = PROTECT(VECTOR_ELT(frame, i)), core = unwrap(column);
        if (is_frame(column)) {
            shrinks |= kept_frame(pass, column) != column;
        } else if (is_long(core)) {
            has_ours |= ALTREP(core);
            has_plain |= !ALTREP(core) && can_hold(TYPEOF(core));
            shrinks |= shrunk(pass, column) != NULL;
        }
        UNPROTECT(1);
    }
    return shrinks || (has_plain && has_ours) ? replace(pass, frame, map_columns(frame, kept_column, pass)) : frame;
}

// Whether `x` may be a plain copy that the user made for threaded code, as ?compact advises. Such a copy must stay
// plain. The copy of a vector, `x[seq_along(x)]`, is made by subset.c, which notes it. The copy of a matrix,
// `x[, , drop = FALSE]`, is made by R without telling this package, so every plain array is taken for one.
static bool is_plain_copy(Pass *pass, SEXP x) {
    SEXP core = unwrap(x);
    if (ALTREP(core)) return false;
    if (Rf_isArray(x)) return true;
    if (!has_mark(core, PLAIN_COPY, pass->env) && !has_mark(core, NEW_PLAIN_COPY, R_GlobalEnv)) return false;
    add_mark(core, PLAIN_COPY, pass->env);
    return true;
}

static SEXP kept(Pass *pass, SEXP x) {
    if (is_frame(x)) return kept_frame(pass, x);
    SEXP coded = is_long(unwrap(x)) && !is_plain_copy(pass, x) ? shrunk(pass, x) : NULL;
    return coded ? coded : x;
}

// The value of a name, or NULL if the binding is locked, active or a promise. No R code is run.
static SEXP ordinary_value(SEXP name, SEXP env) {
#if R_VERSION >= R_Version(4, 6, 0)
    if (R_GetBindingType(name, env) != R_BindingTypeValue) return R_NilValue;
    return R_BindingIsLocked(name, env) ? R_NilValue : R_getVar(name, env, FALSE);
#else
    if (R_BindingIsActive(name, env) || R_BindingIsLocked(name, env)) return R_NilValue;
    SEXP value = Rf_findVarInFrame(env, name);
    return TYPEOF(value) == PROMSXP ? R_NilValue : value;
#endif
}

// Gives the number of vectors that it tried to make compact.
SEXP rebind(SEXP env) {
    renew_marks(env);
    Pass pass = {.env = env};
    PROTECT(map_new(&pass.replaced));
    pass.alive = PROTECT(Rf_cons(R_NilValue, R_NilValue));
    SEXP names = PROTECT(R_lsInternal3(env, TRUE, FALSE));
    for (R_xlen_t i = 0; i < XLENGTH(names); i++) {
        SEXP name = Rf_installChar(STRING_ELT(names, i));
        if (name == R_DotsSymbol) continue;
        SEXP old = PROTECT(ordinary_value(name, env)), new = kept(&pass, old);
        // A finalizer may have changed the binding meanwhile.
        if (new != old && ordinary_value(name, env) == old) Rf_defineVar(name, new, env);
        UNPROTECT(1);
    }
    // R copies a vector before it changes it, if it still counts a second reference.
    for (SEXP cell = pass.alive; cell != R_NilValue; cell = CDR(cell)) SETCAR(cell, R_NilValue);
    UNPROTECT(3);
    give_back(pass.bytes);
    if (pass.has_risky_table) warn_of_risky_table();
    return Rf_ScalarInteger(pass.tried);
}

SEXP rebind_globals(void) { return rebind(R_GlobalEnv); }

SEXP set_keeping(SEXP on) {
    const bool was = is_switched_on;
    is_switched_on = Rf_asLogical(on) == TRUE;
    return Rf_ScalarLogical(was);
}

// `change` is 1 as a call of `with_compact` begins, and -1 as it ends.
SEXP count_block(SEXP change) {
    open_blocks += Rf_asInteger(change);
    return R_NilValue;
}
