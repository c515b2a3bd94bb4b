import { type IndexBox, volumeOf } from "./box.ts";
import { Expression, type Procedure, type WorkField } from "./expression.ts";

/** Fills arrays of results from arrays of arguments, entry by entry. */
export type NodeFunction = (inputs: readonly Float64Array[], outputs: readonly Float64Array[], time: number) => void;

/** `count` fields that a function computes on a box, at each evaluation of the rates. */
export function pointwise(
  box: IndexBox,
  values: readonly Expression[],
  count: number,
  compute: NodeFunction,
): Expression[] {
  const inputs = values.map((sum): WorkField => ({ kind: "work", box, sum }));
  const procedure: Procedure = {
    inputs,
    prepare(memory, addressOf) {
      const addresses = [inputs, outputs].map((fields) => fields.map(addressOf));
      let views: Float64Array[][] = [[], []];
      return (clock) => {
        // Views are emptied when the memory grows.
        if (!views[1][0]?.length) views = addresses.map((list) => list.map((at) => memory.doubles(at, volumeOf(box))));
        compute(views[0], views[1], clock.time);
      };
    },
  };
  const outputs = Array.from({ length: count }, (): WorkField => ({ kind: "work", box, procedure }));
  return outputs.map(Expression.of);
}
