sources += files(
  'names.c', 'result.c',
  'fields/discs.c', 'fields/fracture.c',
  'fields/grid.c', 'fields/probe.c', 'fields/rims.c', 'fields/stresses.c',
  'fields/zones.c',
  'files/collect.c', 'files/columns.c', 'files/field_file.c', 'files/flat_row.c', 'files/hdf.c',
  'files/input_effects.c', 'files/overview.c', 'files/ranking.c', 'files/tally.c', 'files/view.c',
  'draw/bands.c', 'draw/canvas.c', 'draw/chart.c', 'draw/chart_svg.c', 'draw/isolines.c',
  'draw/levels.c', 'draw/loops.c', 'draw/map.c', 'draw/nodal.c', 'draw/pictures.c',
  'draw/pictures_json.c', 'draw/plate.c', 'draw/scene.c', 'draw/slice.c', 'draw/svg.c',
  'draw/view.c',
  'report/account.c', 'report/account_life.c', 'report/account_ranking.c',
  'report/account_run.c', 'report/account_study.c', 'report/figures_readings.c',
  'report/figures_life.c', 'report/figures_run.c', 'report/figures_series.c', 'report/figures_study.c',
  'report/figures_sweep.c', 'report/gallery.c', 'report/report.c', 'report/subject.c',
  'report/tables.c', 'report/tables_run.c', 'report/tables_study.c', 'report/words.c',
)
embedded += {'view_files': files('files/view.py'), 'style_files': files('report/report.css')}
