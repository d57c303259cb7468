import { sha256 } from "../../shared/ids.ts";
import type { Seat } from "./server.ts";

/** A seat is held for a minute or two, and so that erasure need not find it, it does not name its player. */
export const hashOfPlayer = (playerId: string): string => sha256(playerId).slice(0, 16);

/**
 * The seats that are still held after a heartbeat. Only a heartbeat frees one, since until then the count of players may
 * lack someone who came at the last moment.
 */
export function stillHeld(seats: readonly Seat[], players: number | readonly string[], now: number): Seat[] {
  const present = new Set(typeof players === "number" ? [] : players.map(hashOfPlayer));
  const arrived = ({ playerHash, isRedeemed }: Seat): boolean =>
    typeof players === "number" ? isRedeemed : present.has(playerHash);
  return (
    seats
      .filter((seat) => seat.ticketExpiresAt > now && !(seat.isRedeemed && arrived(seat)))
      // A server may still list a player who has crashed, and whose new ticket must stay good.
      .map((seat) => ({ ...seat, isCounted: arrived(seat) || seat.isCounted }))
  );
}
