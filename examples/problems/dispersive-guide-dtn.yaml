# The time-dependent DtN map ends a guide whose dispersion varies across it, which the local conditions refuse.
kind: transient
domain: { type: rectangle, x: [0, 3], y: [0, 1] }
medium: { dispersion: "1 + 2*y" }
initial: { u: "exp(-16*(x-1.5)^2) * cos(pi*y)" }
boundaries: { west: soft, east: dtn, south: hard, north: hard }
endTime: 6
tolerance: 1e-4
output: { probes: [[3, 0], [1, 0.8]], times: [2, 4, 6] }
