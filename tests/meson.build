# The programs that tests/test_programs.py runs.
# clang-tidy needs a command for keep_plugins.c in every build.
static_library('keep_plugins', 'keep_plugins.c', dependencies: libraries, build_by_default: false)
common = {'include_directories': root, 'link_with': core, 'dependencies': libraries}
executable('solver', 'solver.c', 'box.c', runtime_sources, sanitized, kwargs: common)
executable('elastic', 'elastic.c', 'box.c', runtime_sources, sanitized, kwargs: common)
executable('cutting', 'cutting.c', kwargs: common)
executable('edge', 'edge.c', kwargs: common)
executable('searches', 'searches.c', kwargs: common)
fuzzing = get_option('fuzz')
executable('fuzz', 'fuzz.c', c_args: fuzzing ? ['-DWITH_LIBFUZZER'] : [],
  link_args: fuzzing ? ['-fsanitize=fuzzer'] : [], kwargs: common)
shared_module('faults', 'faults.c', name_prefix: '', override_options: ['b_sanitize=none'],
  dependencies: cc.find_library('dl', required: false))
