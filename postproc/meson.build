sources += files(
  'names.c', 'result.c',
  'fields/discs.c', 'fields/grid.c', 'fields/probe.c', 'fields/rims.c', 'fields/stresses.c',
  'fields/zones.c',
  'files/collect.c', 'files/columns.c', 'files/field_file.c', 'files/flat_row.c', 'files/hdf.c',
  'files/overview.c', 'files/view.c',
  'report/bands.c', 'report/chart.c', 'report/figures.c', 'report/figures_study.c',
  'report/loops.c', 'report/map.c', 'report/report.c', 'report/svg.c', 'report/tables.c',
  'report/tables_run.c', 'report/tables_study.c',
)
embedded += {'view_files': files('files/view.py'), 'style_files': files('report/report.css')}
