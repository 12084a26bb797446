// The program of a worker thread.
import { builtIns } from '../functions/built-ins.js';
import { scanWork } from '../lib/execute/execute.js';
import { surveyWork } from '../lib/formats/csv/pieces.js';
import { serve } from '../lib/threads/share.js';

serve([scanWork, surveyWork], builtIns);
