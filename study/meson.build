sources += files(
  'run_file.c', 'run_single.c', 'run_study.c', 'software.c',
  'fit/calibrate.c', 'fit/fit.c', 'fit/fit_data.c', 'fit/fit_factors.c', 'fit/fit_quality.c',
  'fit/least_squares.c', 'fit/parameters.c', 'fit/regression.c', 'fit/wear_tests.c',
  'measurements/derive.c', 'measurements/headings.c', 'measurements/key_names.c',
  'measurements/logs.c', 'measurements/misfit.c', 'measurements/readings.c',
  'measurements/senses.c', 'measurements/signal.c', 'measurements/timeline.c',
  'mode/run_mode.c',
  'optimize/goal.c', 'optimize/objective.c', 'optimize/optimize.c', 'optimize/search.c',
  'sweep/checkpoint.c', 'sweep/election.c', 'sweep/idle_keys.c',
  'sweep/plan.c', 'sweep/read_plan.c',
  'sweep/result_rows.c', 'sweep/run_order.c', 'sweep/sweep.c', 'sweep/table_parts.c',
  'sweep/work_queue.c',
)
