#!/bin/sh
# Run in src/. Prints the linker's flags that export only the function by which R loads the library. Names such as
# `unwrap`, or those of another copy of the C interface, could otherwise clash with those of another library.
set -eu
if [ "$(uname)" = Darwin ]; then
    echo -Wl,-exported_symbol,_R_init_compactvec
else
    echo '{ global: R_init_compactvec; local: *; };' >rust/exports.map
    echo -Wl,--version-script=rust/exports.map
fi
