import * as z from "zod";
import type { JobContract } from "../../../shared/jobs/job.ts";
import type { OrderKey } from "../order.ts";

export const orderKey = z.object({ playerId: z.string(), id: z.string() });

export const Reconciling: JobContract<OrderKey> = { name: "purchases.reconcile", input: orderKey };
export const Confirming: JobContract<OrderKey> = { name: "purchases.confirm", input: orderKey };
