# A plane pulse meets a hard disc. The probes give the scattered field.
kind: transient
obstacles:
  - shape: { type: circle, radius: 1 }
    condition: hard
incident: { type: plane, angle: 0, signal: "exp(-((t - 3)/0.5)^2)" } # the signal as it passes the origin
boundaries: { outer: ahoc } # or pml
endTime: 8
tolerance: 1e-4
output:
  probes: [[-1.5, 0], [0, 1.5], [1.5, 0]]
  times: [2, 3, 4, 5, 6, 8]
