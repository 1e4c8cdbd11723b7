// The entry of every worker.
import { expose } from "./remote.ts";
import { Session } from "./session.ts";

expose((progress) => new Session(progress));
