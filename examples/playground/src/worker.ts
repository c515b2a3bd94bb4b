// Solves, away from the page's own thread.
import type { SolverOptions } from "@anechoic/fem";
import type { Pulse, PulseRequest, Reply } from "./messages.ts";

const reply = (message: Reply): void => postMessage(message);

const options: SolverOptions = {
  threads: 1,
  onProgress: ({ stage, fraction }) => reply({ progress: `${stage} ${Math.round(100 * fraction)}%` }),
};

async function solvePulses(requests: readonly PulseRequest[]): Promise<Pulse[]> {
  const { solvePulse } = await import("./solve-pulse.ts");
  const pulses: Pulse[] = [];
  for (const request of requests) pulses.push(await solvePulse(request, options));
  return pulses;
}

addEventListener("message", async ({ data: { task, request } }) => {
  try {
    if (task === "pulses") reply({ answer: await solvePulses(request) });
    else reply({ answer: await (await import("./solve-scattering.ts")).solveScattering(request, options) });
  } catch (error) {
    reply({ fault: (error as Error).message });
  }
});
