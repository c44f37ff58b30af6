import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { ESSENTIAL } from "./endpoints.js";
import { keysOf, type Query } from "./query.js";

// The service is down when unbroken failures span this many endpoints, or this many meetings. Fewer can be one bad
// session or one broken endpoint, which must not hold back the rest.
const ENDPOINTS_FOR_OUTAGE = 4;
const MEETINGS_FOR_OUTAGE = 3;

/** Tells an outage from a bad session or a broken endpoint, by which requests fail. */
export class OutageWatch {
  /** The request before this one already sat out every retry. */
  isFailing = false;
  private streak: Query[] = [];
  private readonly failedMeetings = new Map<EndpointName, Set<number>>();

  succeeded({ endpoint }: Query): void {
    this.isFailing = false;
    this.streak = [];
    this.failedMeetings.delete(endpoint);
  }

  failed(query: Query): void {
    this.isFailing = true;
    // One bad session fails every list that it is in, so only sessions that fail alone count.
    if (keysOf(query).length > 1) return;
    this.streak.push(query);
    const meetings = this.failedMeetings.get(query.endpoint) ?? new Set();
    this.failedMeetings.set(query.endpoint, meetings.add(query.sessions[0].meeting_key));
  }

  get isOutage(): boolean {
    const essential = this.streak.filter(({ endpoint }) => ESSENTIAL.includes(endpoint));
    return (
      new Set(this.streak.map(({ endpoint }) => endpoint)).size >= ENDPOINTS_FOR_OUTAGE ||
      new Set(essential.map(({ sessions }) => sessions[0].meeting_key)).size >= MEETINGS_FOR_OUTAGE
    );
  }

  /** An endpoint that has failed meeting after meeting is left for the next run. */
  isBroken(endpoint: EndpointName): boolean {
    return (this.failedMeetings.get(endpoint)?.size ?? 0) >= MEETINGS_FOR_OUTAGE;
  }
}
