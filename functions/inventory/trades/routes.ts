export { acceptTrade, cancelTrade, declineTrade, getTrade } from "./answers.ts";
export { listTrades, offerTrade } from "./offers.ts";
