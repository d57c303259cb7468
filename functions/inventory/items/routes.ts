export { pickDrops, rollDrops } from "./drops.ts";
export { getItemOdds, openItem } from "./opening.ts";
export { getInventoryItem, listInventory } from "./owned.ts";
export { activateRental } from "./rentals.ts";
export { settleRetirements } from "./retirements.ts";
export { consumeItem, getItemAttributes, setItemStatus, updateItemAttributes } from "./using.ts";
