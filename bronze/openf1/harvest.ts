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

type Gathered = Slice & { readonly session: Session };

/** What the queries that are published together have brought so far. */
export class Harvest {
  /** Sessions that a list's reply left out, until it is known whether that means they are empty. */
  readonly leftOut: Answered[] = [];
  private readonly answers: Answered[] = [];
  private readonly failed = new Map<Session, EndpointName[]>();

  add(answered: Answered): void {
    this.answers.push(answered);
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

  /** What `sort` will give for an endpoint that is asked for no more, unless something goes wrong. */
  expected(endpoint: EndpointName): Slice[] {
    return slicesOf([...this.answers, ...this.leftOut].filter(({ query }) => query.endpoint === endpoint));
  }

  /** The slices that arrived whole, and the replies that a later run can use for the others. */
  sort(): { whole: Slice[]; stillNeeded: Reply[] } {
    const slices = slicesOf(this.answers);
    const isLost = ({ endpoint, session }: Gathered): boolean => this.isLost(endpoint, session);
    return {
      whole: slices.filter((slice) => !isLost(slice)),
      stillNeeded: slices.filter(isLost).flatMap(({ replies }) => replies),
    };
  }
}

function slicesOf(answers: readonly Answered[]): Gathered[] {
  const slices = new Map<string, Gathered>();
  for (const { query, reply } of answers) {
    const { endpoint, sessions, driver, isKeptApart } = query;
    for (const session of sessions) {
      const { session_key: key, year: season } = session;
      const name = sliceName(key, isKeptApart ? driver : undefined);
      const replies = [...(slices.get(`${endpoint}/${name}`)?.replies ?? []), reply];
      slices.set(`${endpoint}/${name}`, { endpoint, name, key, season, session, group: labelOf(session), replies });
    }
  }
  return [...slices.values()];
}
