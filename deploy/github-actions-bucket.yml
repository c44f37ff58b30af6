# Copy to .github/workflows/f1lake.yml in your own copy of this repository. The lake lives in a bucket: docs/bucket.md.
#
# Set the variables F1LAKE_DIR (s3://bucket/prefix) and AWS_REGION, and for R2 or MinIO AWS_ENDPOINT_URL. Set the secrets
# AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.
#
# GitHub stops the schedule of a public repository after 60 days without activity in it, and these runs do not count.
# Push a commit before then, or enable the workflow again on the Actions tab.
name: f1lake

on:
  schedule:
    - cron: "17 */3 * * *"
    - cron: "47 4 * * 3"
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
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      # This builds. Later steps avoid npx, which would build again with the secrets in its environment.
      - run: npm ci
      # One step, so that only f1lake sees the secrets. 75 means try later. Vacuum reads the whole lake, so it is weekly.
      - name: Fetch, publish and check
        run: |
          if [ "${F1LAKE_DIR#s3://}" = "$F1LAKE_DIR" ]; then
            echo "::error::Set the repository variable F1LAKE_DIR to s3://bucket/prefix."
            exit 1
          fi
          node dist/jobs/cli.js run || test $? -eq 75
          if [ "$IS_WEEKLY" = true ]; then node dist/jobs/cli.js vacuum || test $? -eq 75; fi
          node dist/jobs/cli.js status
        env:
          IS_WEEKLY: ${{ github.event.schedule == '47 4 * * 3' }}
          F1LAKE_DIR: ${{ vars.F1LAKE_DIR }}
          AWS_REGION: ${{ vars.AWS_REGION || 'us-east-1' }}
          AWS_ENDPOINT_URL: ${{ vars.AWS_ENDPOINT_URL }}
          AWS_ACCESS_KEY_ID: ${{ secrets.AWS_ACCESS_KEY_ID }}
          AWS_SECRET_ACCESS_KEY: ${{ secrets.AWS_SECRET_ACCESS_KEY }}
          OPENF1_USERNAME: ${{ secrets.OPENF1_USERNAME }}
          OPENF1_PASSWORD: ${{ secrets.OPENF1_PASSWORD }}
          F1LAKE_WEBHOOK_URL: ${{ secrets.F1LAKE_WEBHOOK_URL }}
