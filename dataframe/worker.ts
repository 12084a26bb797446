// The program of a worker thread.
import '../functions/built-ins.js';
import '../lib/engine.js';
import { pipelineWork } from '../lib/execute/schedule/worker-job.js';
import { encodingWork } from '../lib/execute/write/encode-morsel.js';
import { surveyWork } from '../lib/formats/csv/splits.js';
import { jsonSurveyWork } from '../lib/formats/json/splits.js';
import { serve } from '../lib/threads/serve.js';

serve([pipelineWork, encodingWork, surveyWork, jsonSurveyWork]);
