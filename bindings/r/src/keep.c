// `keep_compact`: binding the global names to compact objects again. No object is changed, so every pointer that R has
// given out lives for as long as something refers to its vector.

#include "map.h"

bool keeping_compact;

// Keys of the vectors to leave as they are. Only those that a pass meets again are kept for the next. No vector is
// kept alive, so a key may come to fit a new one, which is then not compacted: that costs memory, and no value.
static Map remembered;

typedef enum { DOES_NOT_SHRINK = 1, NEW_PLAIN_COPY, PLAIN_COPY } Mark;

static uintptr_t mix(uint64_t key, uint64_t word) { return (key ^ key >> 29 ^ word) * UINT64_C(0xBF58476D1CE4E5B9); }

// A digest of the address, the length and a few values, since R often gives a new vector a dead one's address. A plain
// copy that a name is known to have needs no values, and may be changed in place.
static uintptr_t key_of(SEXP core, Mark mark) {
    const size_t len = XLENGTH(core), size = element_size(TYPEOF(core)), samples = mark == PLAIN_COPY ? 0 : 8;
    const char *data = DATAPTR_OR_NULL(core);
    uintptr_t key = mix(mix(mark, (uintptr_t)core), len);
    for (size_t i = 0; data && i < samples; i++) {
        uint64_t word = 0;
        memcpy(&word, data + (len - 1) / (samples - 1) * i * size, size < sizeof word ? size : sizeof word);
        key = mix(key, word);
    }
    return key | 1;
}

static void remember_only(const Map *keys) {
    R_PreserveObject(keys->box);
    if (remembered.box) R_ReleaseObject(remembered.box);
    remembered = *keys;
}

static void forget_all(void) {
    Map none;
    PROTECT(map_new(&none));
    remember_only(&none);
    UNPROTECT(1);
}

SEXP note_plain_copy(SEXP copy) {
    PROTECT(copy);
    // While the switch is off, no pass clears the keys away.
    if (!remembered.box || (!keeping_compact && remembered.count >= 4096)) forget_all();
    map_add(&remembered, key_of(copy, NEW_PLAIN_COPY), 0);
    UNPROTECT(1);
    return copy;
}

// One pass over the global environment.
typedef struct {
    Map still_remembered;
    Map replaced; // What several names or frames share is replaced once, and stays shared.
    SEXP alive;   // A list of all that `replaced` has, so that no address is used again.
    int tried;    // The vectors whose values were read.
} Pass;

static SEXP replacement_of(const Pass *pass, SEXP x) { return (SEXP)map_find(&pass->replaced, (uintptr_t)x)->value; }

static SEXP replace(Pass *pass, SEXP old, SEXP new) {
    PROTECT(new);
    SETCDR(pass->alive, Rf_cons(new, Rf_cons(old, CDR(pass->alive))));
    map_add(&pass->replaced, (uintptr_t)old, (uintptr_t)new);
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
    const uintptr_t key = key_of(core, DOES_NOT_SHRINK);
    if (!map_has(&remembered, key) && !map_has(&pass->still_remembered, key)) {
        pass->tried++;
        SEXP coded = encode_vector(x);
        if (coded) return replace(pass, x, with_attributes(coded, x));
    }
    map_add(&pass->still_remembered, key, 0);
    return NULL;
}

static SEXP kept_frame(Pass *pass, SEXP frame);

static SEXP kept_column(SEXP column, void *context) {
    Pass *pass = context;
    if (is_frame(column)) return kept_frame(pass, column);
    if (replacement_of(pass, column)) return replacement_of(pass, column);
    if (ALTREP(unwrap(column)) || !can_hold(TYPEOF(column))) return column;
    SEXP held = replace(pass, column, with_attributes(hold(plain_copy(column)), column));
    map_add(&pass->still_remembered, key_of(held, DOES_NOT_SHRINK), 0);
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
    if (Rf_inherits(frame, "data.table")) return frame;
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
    const uintptr_t key = key_of(core, PLAIN_COPY);
    if (!map_has(&remembered, key) && !map_has(&remembered, key_of(core, NEW_PLAIN_COPY))) return false;
    map_add(&pass->still_remembered, key, 0);
    return true;
}

static SEXP kept(Pass *pass, SEXP x) {
    if (is_frame(x)) return kept_frame(pass, x);
    SEXP coded = is_long(unwrap(x)) && !is_plain_copy(pass, x) ? shrunk(pass, x) : NULL;
    return coded ? coded : x;
}

// The value of a global name, or NULL if the binding is locked, active or a promise. No R code is run.
static SEXP ordinary_value(SEXP name) {
#if R_VERSION >= R_Version(4, 6, 0)
    if (R_GetBindingType(name, R_GlobalEnv) != R_BindingTypeValue) return R_NilValue;
    return R_BindingIsLocked(name, R_GlobalEnv) ? R_NilValue : R_getVar(name, R_GlobalEnv, FALSE);
#else
    if (R_BindingIsActive(name, R_GlobalEnv) || R_BindingIsLocked(name, R_GlobalEnv)) return R_NilValue;
    SEXP value = Rf_findVarInFrame(R_GlobalEnv, name);
    return TYPEOF(value) == PROMSXP ? R_NilValue : value;
#endif
}

// Gives the number of vectors that it tried to make compact.
SEXP rebind_globals(void) {
    if (!remembered.box) forget_all();
    Pass pass = {.tried = 0};
    PROTECT(map_new(&pass.still_remembered));
    PROTECT(map_new(&pass.replaced));
    pass.alive = PROTECT(Rf_cons(R_NilValue, R_NilValue));
    SEXP names = PROTECT(R_lsInternal3(R_GlobalEnv, TRUE, FALSE));
    for (R_xlen_t i = 0; i < XLENGTH(names); i++) {
        SEXP name = Rf_installChar(STRING_ELT(names, i));
        SEXP old = PROTECT(ordinary_value(name)), new = kept(&pass, old);
        // A finalizer may have changed the binding meanwhile.
        if (new != old && ordinary_value(name) == old) Rf_defineVar(name, new, R_GlobalEnv);
        UNPROTECT(1);
    }
    remember_only(&pass.still_remembered);
    // R copies a vector before it changes it, if it still counts a second reference.
    for (SEXP cell = pass.alive; cell != R_NilValue; cell = CDR(cell)) SETCAR(cell, R_NilValue);
    UNPROTECT(4);
    trim_heap();
    return Rf_ScalarInteger(pass.tried);
}

SEXP set_keeping(SEXP on) {
    const bool was = keeping_compact;
    keeping_compact = Rf_asLogical(on) == TRUE;
    return Rf_ScalarLogical(was);
}
