// The tests that need Python, or start many processes. `run.sh` installs what they use.
export default { files: ['test/storage/services/*.service.js'], timeout: '10m', serial: true, concurrency: 1 };
