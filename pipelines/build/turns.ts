const FAR_MORE_URGENT = 3;

interface Turn {
  readonly urgency: number;
  start(): void;
}

/** Runs a few works at once, the most urgent first. */
export class Turns {
  private readonly waiting: Turn[] = [];
  private readonly running = new Set<Turn>();

  constructor(
    private readonly cores: number,
    private readonly most: number,
  ) {}

  async take<T>(urgency: number, work: () => Promise<T>): Promise<T> {
    const turn = await new Promise<Turn>((resolve) => {
      const own = { urgency, start: () => resolve(own) };
      this.waiting.push(own);
      this.handOutSoon();
    });
    try {
      return await work();
    } finally {
      this.running.delete(turn);
      this.handOutSoon();
    }
  }

  /** Not at once, as a queue would: the work that just ended may be about to let a more urgent one in. */
  private handOutSoon(): void {
    setImmediate(() => {
      this.waiting.sort((a, b) => b.urgency - a.urgency);
      while (this.waiting[0] && this.hasRoomFor(this.waiting[0])) {
        const next = this.waiting.shift() as Turn;
        this.running.add(next);
        next.start();
      }
    });
  }

  /** More works than cores fill the pauses between queries, but must not slow one that is far more urgent. */
  private hasRoomFor({ urgency }: Turn): boolean {
    if (this.running.size >= this.most) return false;
    return (
      this.running.size < this.cores || [...this.running].every((other) => other.urgency <= FAR_MORE_URGENT * urgency)
    );
  }
}
