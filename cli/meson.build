cli_sources = files(
  'check.c', 'cli.c', 'fit.c', 'grind.c', 'init.c', 'main.c', 'materials.c', 'options.c',
  'progress.c', 'reference.c', 'run.c', 'runtime.c', 'show.c',
)
embedded += {'help_files': files('help.txt', 'reference-case.md', 'reference-results.md')}
