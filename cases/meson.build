# `insert-fem init` offers the cases that need no other file.
examples = files(
  'best-regime.toml', 'coating-stress.toml', 'coating-study.toml', 'contour.toml', 'coolant.toml',
  'coolants.toml',
  'cvd-against-pvd.toml', 'design-coating.toml', 'design-for-stress.toml', 'error-bars.toml',
  'chip-breaker.toml', 'graded-layers.toml', 'thickest-layer.toml', 'tipped.toml',
  'design-for-life.toml', 'three-stacks.toml', 'tool-life.toml',
  'grinding-cycle.toml', 'hard-turning.toml', 'holder.toml',
  'honed-edge.toml', 'hot-properties.toml', 'inconel.toml', 'interrupted-cut.toml',
  'matched-heat.toml', 'regime-sweep.toml', 'rhombic-bare.toml', 'rhombic-tic.toml',
  'rhombic-tin.toml', 'rhombic-zonal.toml', 'titanium.toml', 'trigon-bare.toml', 'trigon-tic.toml',
  'trigon-tin.toml', 'trigon-zonal.toml', 'warm-up.toml', 'zonal-coating.toml',
)
embedded += {'example_files': examples}
install_data(examples, files(
  'contour-schedule.toml', 'grooved.step', 'shaft.csv', 'vendor-step.toml',
), install_dir: get_option('datadir') / 'insert-fem' / 'cases')
