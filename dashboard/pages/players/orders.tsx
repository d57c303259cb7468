import type { ReactNode } from "react";
import { List } from "../../parts/list.tsx";
import { allOf, pagesOf } from "../../parts/sources.ts";
import { rewardsText } from "../../parts/wording.ts";
import { OrderList } from "../orders.tsx";
import type { OfPlayer } from "./of-player.ts";

export function OrdersTab({ player: { id } }: OfPlayer): ReactNode {
  const onSale = allOf(["offers", id], async (client) =>
    (await client.getPlayerOffers({ id })).active.flatMap((group) =>
      group.offers.map((offer) => ({ ...offer, group })),
    ),
  );
  return (
    <>
      <OrderList source={pagesOf("listPlayerOrders", { id })} empty="The player has bought nothing." />
      <List
        title="Offers on sale"
        source={onSale}
        empty="The player is offered nothing now."
        columns={({ text, time, number }) => [
          text("Offer", (offer) => offer.name),
          text("Placement", (offer) => offer.group.placement),
          text("Gives", (offer) => rewardsText(offer.rewards)),
          number("Left", (offer) => offer.remaining),
          time("Ends", (offer) => offer.group.endsAt),
        ]}
      />
      <List
        title="Offers shown so far"
        source={allOf(
          ["offer history", id],
          async (client) => (await client.getPlayerOffers({ id })).history,
        )}
        empty="None."
        columns={({ text, number }) => [
          text("Offer", (each) => each.offerId),
          number("Times shown", (each) => each.activations),
          number("Bought", (each) => each.purchases),
        ]}
      />
    </>
  );
}
