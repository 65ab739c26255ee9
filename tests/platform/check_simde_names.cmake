# cmake -DFOLDERS=<list> -P check_simde_names.cmake
# Fails when C code in FOLDERS uses a name or a header of SIMDe that simde-names.txt does not list. A build
# against a later SIMDe would not notice that the oldest supported one lacks it.
cmake_minimum_required(VERSION 3.16)

file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/simde-names.txt" allowed REGEX "^[^#]")
foreach(folder IN LISTS FOLDERS)
  file(GLOB_RECURSE sources "${folder}/*.[ch]")
  if(NOT sources)
    message(FATAL_ERROR "${folder} has no C code")
  endif()
  foreach(source IN LISTS sources)
    file(READ "${source}" text)
    string(REGEX MATCHALL "(simde|SIMDE)_[A-Za-z0-9_]+|<simde/[^>]+>" names "${text}")
    list(REMOVE_DUPLICATES names)
    list(REMOVE_ITEM names ${allowed})
    if(names)
      message(SEND_ERROR "Not known to be in SIMDe 0.7.2: ${names} in ${source}. See tests/platform/simde-names.txt.")
    endif()
  endforeach()
endforeach()
