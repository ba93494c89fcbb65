import { tryGit } from '../git/run.js';
import { OWNER_FILES, ownersOf, type Owner } from '../impact/owners.js';
import type { SettingsFacts } from '../languages/settings.js';
import type { Analysis } from './selection.js';

/** A project in a subfolder has the repository's CODEOWNERS outside its snapshot, so that is read from `HEAD`. */
function codeownersOf({ after, project: { repository } }: Analysis): string | undefined {
  if (repository?.prefix) {
    for (const file of OWNER_FILES) {
      const text = tryGit(repository, ['cat-file', 'blob', `HEAD:${file}`]);
      if (text !== undefined) return text;
    }
    return undefined;
  }
  const file = OWNER_FILES.find((each) => after.node(each));
  return file && (after.facts(file) as SettingsFacts).text;
}

export function ownersFor(files: string[], analysis: Analysis): Owner[] {
  const text = files.length > 0 ? codeownersOf(analysis) : undefined;
  const prefix = analysis.project.repository?.prefix ?? '';
  return text
    ? ownersOf(
        files.map((file) => prefix + file),
        text,
      )
    : [];
}
