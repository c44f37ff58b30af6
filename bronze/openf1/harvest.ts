import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { labelOf, type Session } from "./calendar.js";
import { ESSENTIAL } from "./endpoints.js";
import type { Reply } from "./inbox.js";
import { sliceName } from "./memory.js";
import type { Query } from "./query.js";
import type { Slice } from "./stage.js";

export interface Answered {
  readonly query: Query;
  readonly reply: Reply;
}

type Gathered = Slice & { readonly session: Session; readonly replies: Reply[] };

/** What the queries that are published together have brought so far. */
export class Harvest {
  /** Sessions that a list's reply left out, until it is known whether that means they are empty. */
  readonly leftOut: Answered[] = [];
  private readonly slices = new Map<string, Gathered>();
  private readonly failed = new Map<Session, EndpointName[]>();

  add({ query: { endpoint, sessions, driver, isKeptApart }, reply }: Answered): void {
    for (const session of sessions) {
      const { session_key: key, year: season } = session;
      const name = sliceName(key, isKeptApart ? driver : undefined);
      const slice = this.slices.get(`${endpoint}/${name}`);
      if (slice) slice.replies.push(reply);
      else {
        const group = labelOf(session);
        this.slices.set(`${endpoint}/${name}`, { endpoint, name, key, season, session, group, replies: [reply] });
      }
    }
  }

  fail({ endpoint, sessions }: Query): void {
    for (const session of sessions) this.failed.set(session, [...(this.failed.get(session) ?? []), endpoint]);
  }

  get isComplete(): boolean {
    return this.failed.size === 0;
  }

  /** A part of it has failed, or something that its session cannot be published without. */
  isLost(endpoint: EndpointName, session: Session): boolean {
    return this.failed.get(session)?.some((each) => each === endpoint || ESSENTIAL.includes(each)) ?? false;
  }

  /** The slices that arrived whole, and the replies that a later run can use for the others. */
  sort(): { whole: Slice[]; stillNeeded: Reply[] } {
    const slices = [...this.slices.values()];
    const isLost = ({ endpoint, session }: Gathered): boolean => this.isLost(endpoint, session);
    return {
      whole: slices.filter((slice) => !isLost(slice)),
      stillNeeded: slices.filter(isLost).flatMap(({ replies }) => replies),
    };
  }
}
