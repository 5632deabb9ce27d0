sources += files(
  'bands.c', 'chart.c', 'collect.c', 'columns.c', 'digest.c', 'field.c', 'figures.c',
  'figures_study.c', 'hdf.c', 'loops.c', 'map.c', 'names.c', 'probe.c', 'regression.c',
  'report.c', 'result.c', 'svg.c', 'tables.c', 'tables_run.c', 'tables_study.c', 'view.c',
  'zones.c',
)
embedded += {'view_files': files('view.py'), 'style_files': files('report.css')}
