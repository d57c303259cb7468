export { getStoreAccount } from "../payments/store-accounts.ts";
export { redeemApplePurchase } from "./apple/routes.ts";
export { redeemGooglePurchase } from "./google/redeeming.ts";
export { checkOutWithPayPal } from "./paypal/checkout.ts";
export { checkOutWithSteam } from "./steam/checkout.ts";
export { checkOutWithStripe } from "./stripe/checkout.ts";
