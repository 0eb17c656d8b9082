import Ajv from 'ajv';
import schema from '../../schemas/plan.schema.json';

/** The published schema lets anything new pass. Ours must also fail on what it forgot to describe. */
const closed = JSON.parse(JSON.stringify(schema), (_, node) => {
  if (node?.properties) return { ...node, additionalProperties: false };
  return node?.examples ? { ...node, enum: node.examples } : node;
});
const ajv = new Ajv({ allErrors: true });
export const fitsPublished = ajv.compile(schema);
const fitsClosed = ajv.compile(closed);

/** Parses a plan, and checks that the schema describes all of it. */
export function describedPlan(text) {
  const plan = JSON.parse(text);
  fitsClosed(plan);
  expect(fitsClosed.errors).toBeNull();
  return plan;
}
