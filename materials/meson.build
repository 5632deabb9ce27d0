sources += files(
  'law.c', 'library.c', 'ranges.c', 'resistance.c',
)
embedded += {'library_files': files('tools.toml', 'workpieces.toml', 'laws.toml', 'wear.toml')}
