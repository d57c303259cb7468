import * as z from "zod";
import { defineOptions } from "../../shared/options/section.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { purchasesApi } from "./api.ts";
import { PurchaseOptions } from "./options.ts";
import { playerOrders } from "./personal-data.ts";
import { storeSheets } from "./store-sheets.ts";

const StripeOptions = defineOptions({
  name: "stripe",
  values: z.object({}),
  secrets: {
    secretKey: "Stripe's secret API key.",
    webhookSecret: "The signing secret of Stripe's webhook.",
  },
});

export const purchases = {
  ...purchasesApi,
  sheets: storeSheets,
  options: [PurchaseOptions, StripeOptions],
  personalData: [playerOrders],
} as const satisfies Feature;
