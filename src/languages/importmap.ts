// What a Rails import map, which is Ruby, tells the JavaScript.

/** The key under which each pin is offered. */
export const PINS = 'importmap pins';

/** `pin name, to:`, or `pin_all_from folder, under: name`. */
export interface Pin {
  name: string;
  to?: string;
  folder?: string;
}
