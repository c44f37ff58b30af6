# Copy to .github/workflows/f1lake.yml in your own copy of this repository.
# The lake lives in the Actions cache, which GitHub may evict. The next run then starts again from the latest weekend,
# so keep a lake that you have backfilled somewhere durable.
name: f1lake

on:
  schedule:
    - cron: "17 */3 * * *"
  workflow_dispatch:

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
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - uses: actions/cache/restore@v4
        with:
          path: data
          key: lake-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: lake-
      - name: Fetch and publish (75 means try later)
        run: npx f1lake run || test $? -eq 75
        env:
          OPENF1_USERNAME: ${{ secrets.OPENF1_USERNAME }}
          OPENF1_PASSWORD: ${{ secrets.OPENF1_PASSWORD }}
          F1LAKE_WEBHOOK_URL: ${{ secrets.F1LAKE_WEBHOOK_URL }}
      - name: Tidy and check
        if: hashFiles('data/_releases/*.json') != ''
        run: npx f1lake vacuum && npx f1lake status
      - uses: actions/cache/save@v4
        if: always()
        with:
          path: data
          key: lake-${{ github.run_id }}-${{ github.run_attempt }}
