import type { Clock } from "../../shared/time/clock.ts";
import { addDuration, type Duration } from "../../shared/time/duration.ts";
import type { Database } from "./data-folder.ts";

const OFFSET_KEY = "host/clockOffset";

/** Real time plus an offset. The offset is stored, so that a restart never sets the data's time back. */
export class MovableClock implements Clock {
  readonly #database: Database;
  #offset: number;

  constructor(database: Database, firstOffset = 0) {
    this.#database = database;
    this.#offset = Number(database.getSync(OFFSET_KEY) ?? firstOffset);
  }

  now(): number {
    return Date.now() + this.#offset;
  }

  async advance(duration: Duration): Promise<void> {
    const now = this.now();
    this.#offset += addDuration(now, duration) - now;
    await this.#database.put(OFFSET_KEY, this.#offset);
  }
}
