/** Keeps the AWS SDK from a real store, real credentials and the metadata service, whatever a test forgets. */
export const NO_AWS = {
  AWS_ENDPOINT_URL: "http://127.0.0.1:0",
  AWS_ACCESS_KEY_ID: "dummy-key-id",
  AWS_SECRET_ACCESS_KEY: "dummy-secret-key",
  AWS_EC2_METADATA_DISABLED: "true",
};
