# A source sounds for a while in the open plane. All four sides are open, and join at their corners.
kind: transient
domain: { type: rectangle, x: [-2, 2], y: [-2, 2] }
medium: { speed: 1.5 }
source: "40 * exp(-8*(x^2 + y^2)) * sin(6*t) * exp(-4*(t - 1.8)^2)"
boundaries: { west: open, east: open, south: open, north: open }
endTime: 5
tolerance: 1e-3
output:
  probes: [[1, 0], [1.8, 1.8]]
  times: [2, 3, 4, 5]
