# Copy to .github/workflows/f1lake.yml in your own copy of this repository, and start it once by hand with new_lake ticked.
#
# The lake lives in the Actions cache. When that cannot be restored the job fails and saves nothing, so an empty lake
# never takes the place of yours. GitHub evicts a cache that is unused for 7 days, so keep a lake that you have
# backfilled somewhere durable.
#
# GitHub stops the schedule of a public repository after 60 days without activity in it, and these runs do not count.
# Push a commit before then, or enable the workflow again on the Actions tab.
name: f1lake

on:
  schedule:
    - cron: "17 */3 * * *"
  workflow_dispatch:
    inputs:
      new_lake:
        description: Start an empty lake if the cache has none
        type: boolean
        default: false

permissions:
  contents: read

concurrency:
  group: f1lake
  cancel-in-progress: false

jobs:
  run:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      # This builds. Later steps avoid npx, which would build again with the secrets in its environment.
      - run: npm ci
      - uses: actions/cache/restore@v5
        id: restore
        with:
          path: data
          key: lake-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: lake-
      # The restore step only warns when the cache service fails, or when it unpacks a part of the lake.
      - name: Require the lake
        id: lake
        env:
          RESTORED: ${{ steps.restore.outputs.cache-matched-key }}
          NEW_LAKE: ${{ inputs.new_lake }}
        run: |
          if [ -n "$RESTORED" ] && [ -d data ]; then exit 0; fi
          if [ "$NEW_LAKE" = true ] && [ ! -e data ]; then exit 0; fi
          echo "::error::The lake was not restored from the cache. If there is none, run this workflow by hand with new_lake ticked."
          exit 1
      - name: Fetch and publish (75 means try later)
        run: node dist/jobs/cli.js run || test $? -eq 75
        env:
          OPENF1_USERNAME: ${{ secrets.OPENF1_USERNAME }}
          OPENF1_PASSWORD: ${{ secrets.OPENF1_PASSWORD }}
          F1LAKE_WEBHOOK_URL: ${{ secrets.F1LAKE_WEBHOOK_URL }}
      - name: Tidy and check
        if: hashFiles('data/_releases/*.json') != ''
        run: node dist/jobs/cli.js vacuum && node dist/jobs/cli.js status
      # Also after a failed run, which may have published a part, but never without the lake.
      - uses: actions/cache/save@v5
        if: always() && steps.lake.outcome == 'success'
        with:
          path: data
          key: lake-${{ github.run_id }}-${{ github.run_attempt }}
