// The tests that need a server. `run.sh` starts one.
export default { files: ['test/connect/*.spark.js'], timeout: '20m', serial: true, concurrency: 1 };
