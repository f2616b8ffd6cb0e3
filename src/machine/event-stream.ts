import { Observable, Subject, Subscriber } from "rxjs";
import type { MachineEvent } from "../events/event.js";
import { reduce } from "../reducers/reduce.js";
import type { MachineState } from "../reducers/state.js";

/** The events that say something to the user, or explain what is said. */
export type Notice = Extract<
  MachineEvent,
  { type: "console.write" | "kmemcheck.report" | "kmemcheck.mode" | "shadow.copy" }
>;

/**
 * Folds each event into the state, then passes it on. It is a subclass and not a callback because RxJS would catch a
 * callback's exception and let the machine run on.
 */
class Reducing extends Subscriber<MachineEvent> {
  constructor(
    private readonly state: MachineState,
    private readonly reduced: Subject<MachineEvent>,
  ) {
    super();
  }

  protected override _next(event: MachineEvent): void {
    reduce(this.state, event);
    if (this.reduced.observed) this.reduced.next(event);
  }

  protected override _complete(): void {
    this.reduced.complete();
  }
}

/** The RxJS stream from the machine to the reducers, and on to whoever watches. It is synchronous throughout. */
export class EventStream {
  /** The machine's end. */
  input!: Subscriber<MachineEvent>;
  /** Every event, once it is part of the state. */
  readonly events: Observable<MachineEvent>;
  /** A few of the same events, for watchers that should not be called at every step. */
  readonly notices = new Subject<Notice>();

  constructor(state: MachineState) {
    const reduced = new Subject<MachineEvent>();
    this.events = reduced.asObservable();
    new Observable<MachineEvent>((subscriber) => {
      this.input = subscriber;
    }).subscribe(new Reducing(state, reduced));
  }
}
