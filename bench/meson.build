bench_harness = declare_dependency(
  link_with: static_library('harness', 'harness.c', dependencies: methods),
  dependencies: methods,
)

executable('bench-drawing', 'drawing.c', dependencies: [bench_harness, plot])
executable('bench-scaling', 'scaling.c', dependencies: bench_harness)

# Each peer takes part only where it is installed.
fronts_sources = files('fronts.c', 'problem.c')
fronts_needs = [bench_harness]
fronts_flags = []

nlopt = dependency('nlopt', required: false)
if nlopt.found()
  fronts_sources += files('peer-nlopt.c')
  fronts_needs += nlopt
  fronts_flags += '-DHAVE_NLOPT'
endif

pagmo = cc.find_library('pagmo', required: false)
if pagmo.found() and add_languages('cpp', native: false, required: false)
  fronts_sources += files('peer-pagmo.cpp')
  fronts_needs += pagmo
  fronts_flags += '-DHAVE_PAGMO'
endif

executable('bench-fronts', fronts_sources,
  dependencies: fronts_needs,
  c_args: fronts_flags,
  override_options: 'cpp_std=c++17',
)
