// React Native takes `Menu.ios.tsx` for `./Menu` on one platform, and `Menu.tsx` on the others.
import type { Snapshot } from '../../../graph/snapshot.js';

export const PLATFORMS = ['.native', '.ios', '.android', '.web', '.macos', '.windows'];

const KEY = 'js platform files';
const PLATFORM_FILE = new RegExp(`(${PLATFORMS.map((each) => `\\${each}`).join('|')})\\.[jt]sx?$`);

export const platformDeclarations = (file: string): [string, unknown[]][] =>
  PLATFORM_FILE.test(file) ? [[KEY, []]] : [];

/** In a project with no such files, imports skip the search for them. */
export const hasPlatformFiles = (snapshot: Snapshot): boolean => snapshot.isDeclared(KEY);
