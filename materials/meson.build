sources += files(
  'law.c', 'library.c',
)
embedded += {'library_files': files('materials.toml', 'laws.toml')}
