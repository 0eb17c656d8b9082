// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
import type { ErrorObject } from 'ajv';
import type { FleetFile } from './fleet-file.js';
export const validate: { (data: unknown): data is FleetFile; errors?: ErrorObject[] | null };
