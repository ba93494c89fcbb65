export interface Option {
  /** The placeholder shown in the help, such as `REF`. Without one, the option is a switch. */
  value?: string;
  short?: string;
  help: string;
}

/** A command line after parsing. */
export interface Invocation {
  positionals: string[];
  /** One of the command's `formats`. */
  format: string;
  /** The value of an option that takes one. */
  text(name: string): string | undefined;
  /** Each value of an option that may be repeated. */
  all(name: string): string[];
  /** Whether a switch was given. */
  flag(name: string): boolean;
}

/** `--root`, `--config`, `--format`, `--debug` and `--help` belong to every command and are not declared here. */
export interface Command {
  /** The positional arguments, as the usage line shows them. If absent, the command takes none. */
  arguments?: string;
  options?: Record<string, Option>;
  /** Formats beyond `text` and `json`. */
  formats?: string[];
  /** Returns the exit code. A thrown error becomes a message and exit code 2. */
  run(input: Invocation): Promise<number>;
}
