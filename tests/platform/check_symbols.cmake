# cmake -DNM=nm -DLIBRARY=FILE -P check_symbols.cmake
# Fails if the library offers the linker a name that does not start with hfl_.
if(NOT LIBRARY MATCHES "\\.a$")
  set(table --dynamic)
endif()
execute_process(COMMAND "${NM}" ${table} --extern-only --defined-only --portability "${LIBRARY}"
  OUTPUT_VARIABLE listing RESULT_VARIABLE failed)
if(failed OR NOT listing MATCHES "(^|\n)hfl_compress T")
  message(FATAL_ERROR "${NM} finds no hfl_compress in ${LIBRARY}")
endif()

string(REPLACE "\n" ";" strangers "${listing}")
list(FILTER strangers INCLUDE REGEX "^[^ ]+ [A-Za-z] ")
# Names that start with an underscore are the toolchain's own.
list(FILTER strangers EXCLUDE REGEX "^(hfl)?_")
if(strangers)
  string(REPLACE ";" "\n" strangers "${strangers}")
  message(FATAL_ERROR "${LIBRARY} defines names without the hfl_ prefix:\n${strangers}")
endif()
