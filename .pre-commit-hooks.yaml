# For the pre-commit framework: see "Other hook managers" in docs/hooks.md.
# These are scripts because `language: node` installs globally, where npm cannot build a package from its git URL.
- id: kaskd-commit
  name: kaskd
  description: Reports what a commit breaks and how far it reaches
  entry: hooks/from-clone.sh pre-commit
  language: script
  stages: [pre-commit]
  pass_filenames: false
  always_run: true
  verbose: true
  minimum_pre_commit_version: 3.2.0
- id: kaskd-merge
  name: kaskd
  description: Reports what a merge breaks and how far it reaches
  entry: hooks/from-clone.sh pre-merge-commit
  language: script
  stages: [pre-merge-commit]
  pass_filenames: false
  always_run: true
  verbose: true
  minimum_pre_commit_version: 3.2.0
- id: kaskd-push
  name: kaskd
  description: Reports what a push breaks and how far it reaches
  entry: hooks/from-clone.sh pre-push
  language: script
  stages: [pre-push]
  pass_filenames: false
  always_run: true
  verbose: true
  minimum_pre_commit_version: 3.2.0
