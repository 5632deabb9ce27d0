# The programs that tests/test_programs.py runs. `./dev test` runs every test.
common = {'include_directories': root, 'link_with': core, 'dependencies': libraries}
executable('solver', 'solver.c', 'box.c', '../cli/runtime.c', '../cli/cli.c', kwargs: common)
executable('cutting', 'cutting.c', kwargs: common)
fuzzing = get_option('fuzz')
executable('fuzz', 'fuzz.c', c_args: fuzzing ? ['-DWITH_LIBFUZZER'] : [],
  link_args: fuzzing ? ['-fsanitize=fuzzer'] : [], kwargs: common)
