import { layerOf } from '../config/config.js';
import type { ConfigFile } from '../config/types.js';
import { openProject, type Project } from '../engine/project.js';

/** Any key of the config file may be given here too, and overrides the file. */
export interface Options extends ConfigFile {
  /** The project folder. By default, that of the nearest config, or else the top of the repository. */
  root?: string;
  configFile?: string;
}

export function projectFrom({ root, configFile, ...settings }: Options): Project {
  return openProject({ root, configFile, overrides: [layerOf(settings, 'options')] });
}
