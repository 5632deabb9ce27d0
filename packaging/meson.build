install_man('insert-fem.1')
install_data('completion.bash', rename: 'insert-fem',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')
install_subdir('../docs', strip_directory: true,
  install_dir: get_option('datadir') / 'doc' / 'insert-fem')
install_data('../CHANGELOG.md', '../CITATION.cff',
  install_dir: get_option('datadir') / 'doc' / 'insert-fem')
install_data('../validation/pyrometer.toml', '../validation/pyrometer-calibrated.toml',
  install_dir: get_option('datadir') / 'insert-fem' / 'validation')
install_subdir('../validation/data',
  install_dir: get_option('datadir') / 'insert-fem' / 'validation')
