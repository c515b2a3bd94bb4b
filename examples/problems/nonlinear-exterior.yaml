# A cubic Klein-Gordon wave leaves a disc. The nonlinearity goes on beyond the circle, where probes may lie too.
kind: transient
domain: { type: disc, radius: 1.5 }
nonlinearity: "-5*u^3"
initial: { u: "exp(-6.5*(x^2 + y^2))" }
boundaries: { outer: open }
endTime: 1.5
tolerance: 2e-2
output: { probes: [[0, 0], [1.6, 0]], times: [1, 1.5] }
