sources += files(
  'law.c', 'library.c', 'ranges.c',
)
embedded += {'library_files': files('tools.toml', 'workpieces.toml', 'laws.toml')}
