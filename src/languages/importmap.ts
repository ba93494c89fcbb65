// A Rails import map. The Ruby side declares its pins, and the JS side resolves imports by them.

/** The key under which each pin is declared. */
export const PINS = 'importmap pins';

/** `pin name, to:`, or `pin_all_from folder, under: name`. */
export interface Pin {
  name: string;
  to?: string;
  folder?: string;
}
