export default { files: ['test/stacks/*.stacks.js'], timeout: '15m' };
