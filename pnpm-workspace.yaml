packages:
  - packages/*

# Examples, benchmarks and cross-package tests import the packages by name, as users do.
publicHoistPattern:
  - "@anechoic/*"

ignoredBuiltDependencies:
  - esbuild
