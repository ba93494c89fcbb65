name: kaskd
description: Tell a pull request's reviewers what it breaks, how far it reaches, whom to ask and which tests to run

inputs:
  root:
    description: The project's folder, from the workspace
    default: .
  fail-on-block:
    description: Whether a change that prePush's settings block fails the step (true or false)
    default: 'false'
  token:
    description: The token that writes the comment
    default: ${{ github.token }}
  author:
    description: The login that the token comments as. Only a GitHub App's token needs it
    default: github-actions[bot]

outputs:
  action:
    description: pass, warn, block or overridden; skipped if the event is neither a pull request nor a merge group
    value: ${{ steps.check.outputs.action }}
  severity:
    description: low, medium, high or critical
    value: ${{ steps.check.outputs.severity }}
  count:
    description: The size of the radius
    value: ${{ steps.check.outputs.count }}
  broken:
    description: How many places the change breaks
    value: ${{ steps.check.outputs.broken }}

runs:
  using: composite
  steps:
    # In the action's own folder, where the pull request's .npmrc and scripts have no say.
    - id: install
      name: Install kaskd's dependencies
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        if ! node -e 'process.exit(process.features.require_module ? 0 : 1)'; then
          echo '::error::kaskd needs Node 20.19, or 22.12 or later. Put actions/setup-node before it.'
          exit 2
        fi
        npm ci --include=dev --ignore-scripts --no-audit --no-fund

    - id: build
      name: Build kaskd
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        node scripts/build.js --quick
        node action/build.js

    - id: cache
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/kaskd-cache
        key: kaskd:${{ runner.os }}:${{ inputs.root }}:${{ github.event.pull_request.head.sha || github.sha }}
        restore-keys: 'kaskd:${{ runner.os }}:${{ inputs.root }}:'

    - id: check
      name: Check the change
      shell: bash
      run: node "$GITHUB_ACTION_PATH/dist/action.cjs"
      env:
        KASKD_CACHE_DIR: ${{ runner.temp }}/kaskd-cache
        INPUT_ROOT: ${{ inputs.root }}
        INPUT_FAIL_ON_BLOCK: ${{ inputs.fail-on-block }}
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_AUTHOR: ${{ inputs.author }}

    # actions/cache alone would save nothing when the job fails.
    - if: ${{ !cancelled() && steps.check.outputs.action && steps.cache.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/kaskd-cache
        key: ${{ steps.cache.outputs.cache-primary-key }}
