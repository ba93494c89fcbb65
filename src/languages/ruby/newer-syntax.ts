// Tells when Prism may reject Ruby that is right.
import type { RejectedFile } from '../language.js';

/** The newest Ruby that the bundled Prism knows in full. Raise it together with @ruby/prism. */
const KNOWN = { major: 4, minor: 0 };

/** The files that name a project's Ruby, each with a pattern for the major and minor version. */
const VERSION_FILES: [name: string, version: RegExp][] = [
  ['.ruby-version', /^\s*(?:ruby-)?(\d+)\.(\d+)/],
  ['.tool-versions', /^ruby\s+(\d+)\.(\d+)/m],
  ['Gemfile.lock', /^RUBY VERSION\s+ruby (\d+)\.(\d+)/m],
];

export const mayBeNewerRuby = ({ nearest }: RejectedFile): boolean =>
  VERSION_FILES.some(([name, version]) => {
    const [, major = 0, minor = 0] = version.exec(nearest(name) ?? '')?.map(Number) ?? [];
    return major > KNOWN.major || (major === KNOWN.major && minor > KNOWN.minor);
  });
