---@meta
-- What the templates are given. docs/templates.md says more. This file is never run.

---@class frobgen.Spec
---@field version string of frobgen
---@field file string the spec's base name
---@field stem string
---@field defines string[] each -D option's NAME=VALUE
---@field simd table<string, boolean>? with --simd, the set of the paths that it names
---@field simd_option string? its value, in the usual order
---@field is_header_only boolean
---@field bindings_option string? the value of --bindings, in the usual order
---@field has_own_templates boolean
---@field solutions frobgen.Solution[]

---@class frobgen.Texts what source.lua and header.lua returned
---@field source string
---@field header string

---@class frobgen.Solution
---@field name string
---@field type "double"|"float"|"int32_t"|"int16_t" of x
---@field result_type "double"|"float"|"int32_t"|"int16_t"
---@field formula string?
---@field is_complex boolean a result is two values of `result_type`, and in C code an `rt_complex`
---@field equation string with a formula, "f(x) = " and that
---@field constants string?
---@field conditions string with a formula, "none"
---@field value string?
---@field eigenvalue string? a decimal
---@field eigenvalue_text string? its name and value, and how it was chosen
---@field derived string? the equation and conditions that were derived for `formula` or `value`
---@field roots string? of the indicial polynomial
---@field recurrence string?
---@field domain frobgen.Domain
---@field method "series"|"piecewise"
---@field pieces integer
---@field degree integer
---@field table_bytes integer
---@field evaluators frobgen.Evaluator[] the solution, then each derivative
---@field family frobgen.Family? with run-time parameters; there is then no evaluator
---@field fixed frobgen.Fixed? in fixed point; the evaluators' regions are then here
---@field rounded frobgen.Rounded? if correctly rounded; the evaluators then have no regions
---@field stage "coarse"|"fine"|nil set if this is only a stage of such a solution
---@field test_bits integer? a stage's result is within 2^-test_bits of itself from the exact one

---@class frobgen.Rounded
---@field stages frobgen.Solution[] in double, in the order that they are tried
---@field ties frobgen.Ties[] for the solution, then each derivative

---@class frobgen.Ties how the inputs round that fail the last stage's test
---@field runs { from: string, way: "inward"|"outward"|"even" }[] rising; each holds up to the next
---@field is_mirrored boolean they go by |x|

---@class frobgen.Evaluator
---@field symmetry "even"|"odd"|nil with one, the regions hold |x|, which code calls `magnitude`
---@field specials frobgen.Special[]
---@field regions frobgen.Region[] rising
---@field proved frobgen.Bound
---@field choice frobgen.Choice? in fixed point it is in the solution's `fixed`

---@class frobgen.Choice the body of the whole function of `x`
---@field steps frobgen.Local[]
---@field branches frobgen.Branch[] in floating point no input meets two conditions
---@field otherwise string? the result where none is met; nil in fixed point
---@field result string? the function's, in terms of the `y` that a fixed-point branch gives

---@class frobgen.Branch its text holds $kernel, $table, and $row_number or $row, for its region
---@field condition string? nil for the last branch in fixed point
---@field steps frobgen.Local[]
---@field result string
---@field region integer? its place in `regions`; nil for a special input
---@field vector frobgen.VectorBranch? with a region, in floating point

---@class frobgen.VectorBranch the same for a vector `given`
---@field constants frobgen.Local[] that the condition uses
---@field steps frobgen.Local[] that the condition and the argument use
---@field condition string one bit for each element
---@field argument string of the row number
---@field result string from `given` and `row` alone

---@class frobgen.Special an input that no kernel serves; at an infinite end it is infinite
---@field x frobgen.Value
---@field value frobgen.Value
---@field imaginary frobgen.Value? of a complex solution, whose `value` is the real part

---@class frobgen.Bound
---@field ulp string?
---@field rel string?
---@field abs string?
---@field floor string? the bound takes |y| to be at least this share of the amplitude
---@field floor_from string? with a floor, the |x| at which it starts

---@class frobgen.Region
---@field inputs frobgen.Interval
---@field rank integer 1 for the region of its evaluator that is tried first
---@field adjoins boolean whether its first input follows the last of the region before it
---@field tail "expansion"|"constant"|nil what serves it, if it is far out
---@field quick { scalar: frobgen.Body, vector: frobgen.Body }? gives NaN to leave x to `kernel`
---@field degree integer
---@field formula string?
---@field proved frobgen.Bound
---@field kernel { scalar: frobgen.Body, vector: frobgen.Body }
---@field table frobgen.Table?

---@class frobgen.Table
---@field rows frobgen.Row[]
---@field columns integer
---@field loaded integer how many of the columns the kernel reads
---@field row_number { scalar: frobgen.Body, vector: frobgen.Body }

---@class frobgen.Row
---@field text string? its inputs; nil when it has none
---@field entries string[] C literals

---@class frobgen.Body a function of `x`, and for a kernel with a table, of the array `row`
---@field constants frobgen.Local[]
---@field loads frobgen.Local[] of `row`
---@field steps frobgen.Local[]
---@field result string
---@field uses_x boolean

---@class frobgen.Local
---@field type string
---@field name string
---@field value string
---@field note string?

---@class frobgen.Interval
---@field low frobgen.Value
---@field high frobgen.Value
---@field text string

---@class frobgen.Domain: frobgen.Interval at an infinite end, `low` or `high` is the last finite x
---@field has_no_low boolean
---@field has_no_high boolean

---@class frobgen.Value
---@field c string
---@field decimal string

---@class frobgen.Fixed
---@field input { name: string, bits: integer, fraction: integer }
---@field output { name: string, bits: integer, fraction: integer }
---@field saturates boolean
---@field low integer the ends of the domain, as x holds them
---@field high integer
---@field stand_ins { input: string, point: string }[] ends that stand for a singular point nearby
---@field evaluators { regions: frobgen.FixedRegion[], choice: frobgen.Choice }[] the regions rise

---@class frobgen.FixedRegion
---@field text string its inputs
---@field formula string
---@field proved frobgen.Bound
---@field columns { name: string, bits: integer, fraction: integer }[]
---@field rows { text: string, entries: integer[] }[]
---@field kernel frobgen.Body a function of `t`, and of `row`, a pointer to a struct of the columns

---@class frobgen.Runtime the module runtime/paste.lua
---@field open fun(read: function, instructions: string, type: string): runtime.Lane
---@field read fun(path: string): string
---@field with_storage_first fun(code: string, read: function): string

---@class frobgen.Route a series at the solution's point, and the steps that go on from it
---@field state_size integer
---@field served { low: frobgen.Value, high: frobgen.Value } the inputs that the first series serves
---@field start_serves boolean whether there are any
---@field step table? the series at a segment's centre
---@field is_formula boolean? whether a careful route's start is an elementary formula
---@field finish frobgen.Slice? a careful route's last program, for a formula of its solution
---@field argument frobgen.Slice? the inputs at which such a route is run
---@field low_end table? what serves the first segment of a careful route, at a singular end
---@field high_end table? the same for its last segment
---@field legs frobgen.Segment[] rising
---@field left_count integer of the segments that run down from the start

---@class frobgen.Segment the inputs that one step of the path serves
---@field centre frobgen.Value
---@field stop frobgen.Value
---@field scale frobgen.Value

---@class frobgen.Axis x or a parameter; its cell is trunc((v - low)*factor)
---@field count integer of cells
---@field is_clamped boolean whether v must first be clamped to `low` and `high`
---@field low frobgen.Value
---@field high frobgen.Value
---@field factor frobgen.Value

---@class frobgen.Thresholds the least sizes from which finite plain results meet the tolerance
---@field is_outright boolean whether every result does
---@field axes frobgen.Axis[] x first, whose cell varies fastest
---@field entries integer[] the first 16 bits of each cell's
---@field first frobgen.Value? what the first stands for, if that is finite

---@class frobgen.Guard: table<frobgen.Guarded, frobgen.Thresholds>
---@field stretch { low: frobgen.Value, high: frobgen.Value }? all the x it serves, at singular ends

---@class frobgen.CarefulRoute: frobgen.Route
---@field start { terms: integer, enclose: frobgen.Slice } any state, y and its derivatives
---@field step { terms: integer, enclose: frobgen.Slice }? likewise

---@class frobgen.Careful
---@field on_balls frobgen.CarefulRoute?
---@field on_scaled frobgen.CarefulRoute
---@field absolute frobgen.Value these three are the tolerance, as the tests of a result take it
---@field relative frobgen.Value
---@field ulps frobgen.Value
---@field most_absolute frobgen.Value these two bound an error from the result that has it
---@field most_relative frobgen.Value

---@class frobgen.Family: frobgen.Route the plain one, whose fields are absent if there is none
---@field careful frobgen.Careful
---@field low_limit frobgen.Value? what an x of -infinity gives, if not NaN
---@field high_limit frobgen.Value? the same for infinity
---@field is_never_nan boolean no argument in range gives NaN
---@field parameters { name: string, written: string, low: frobgen.Value, high: frobgen.Value }[]
---@field tolerance frobgen.Bound
---@field guard frobgen.Guard? for the plain code that may be used
---@field measured_error string for version 1: the largest share of the tolerance at a witness
---@field measured_bound string the same for the running bound
---@field parameter_samples integer
---@field input_samples integer
---@field in_pairs boolean
---@field derivatives integer
---@field start frobgen.Sum
---@field step frobgen.Sum?
---@field looped frobgen.LoopRoute? serves f in place of the unrolled series
---@field patch_table frobgen.PatchTable? serves f and f_batch where it has patches
---@field chart frobgen.Chart? the same for version 1, unless it has squarings

---@class frobgen.LoopRoute: frobgen.Route
---@field start frobgen.LoopSum
---@field step frobgen.LoopSum?

---@class frobgen.LoopSum each is a function of x and the parameters
---@field value frobgen.Slice
---@field state frobgen.Slice?
---@field enclose frobgen.Slice

---@class frobgen.Chart
---@field blocks integer along each side of a patch's triangle of them
---@field columns frobgen.Column[] rising
---@field patch_number frobgen.Slice of `parameter`, `density` and `last`
---@field polynomial frobgen.Slice its loop has one turn, with only `each`, `ratios` and `after`

---@class frobgen.PatchTable: frobgen.Chart
---@field cells integer equal parts of the parameter's range
---@field density frobgen.Value of those
---@field squarings integer that take a patch's polynomial to the size of the solution
---@field collapse frobgen.Slice the coefficients of a polynomial in x alone; its loop has one turn
---@field row frobgen.Slice the solution from those, for vectors

---@class frobgen.Column
---@field low frobgen.Value
---@field high frobgen.Value
---@field patches frobgen.Patch[] rising; with none, the other fields are absent
---@field middle frobgen.Value
---@field stretch frobgen.Value
---@field density frobgen.Value

---@class frobgen.Patch
---@field middle frobgen.Value
---@field stretch frobgen.Value
---@field cells integer that it serves, in a `patch_table`
---@field coefficients string[] C literals

---@class frobgen.Sum
---@field terms integer
---@field columns integer in the array `coefficient`
---@field loaded integer how many of those y alone needs
---@field expand frobgen.Slice gives the coefficients
---@field value frobgen.Slice gives y from them
---@field vector frobgen.Slice the same in vectors
---@field state frobgen.Slice? from them too
---@field derivatives frobgen.Slice? likewise
---@field fraction frobgen.Slice? gives y from the parameters
---@field enclose frobgen.Slice gives the state from them, as balls

---@class frobgen.Slice
---@field constants frobgen.Local[]
---@field loads frobgen.Local[]
---@field steps frobgen.Local[]
---@field loop frobgen.Loop? comes after the steps
---@field variables table<string, string>? in `fraction`: the C variable of a step, by its name
---@field results string[]
---@field reads table<string, boolean> the arguments that it uses

---@class frobgen.Loop over the index `n`
---@field first_index integer
---@field limit integer of the index
---@field terms integer in each turn
---@field stride integer from one term's index to the next
---@field carried { type: string, name: string, first: string, next: string }[] in assigning order
---@field test frobgen.Local[] at the top of a turn
---@field goes_on string the condition after those
---@field each frobgen.Local[] for each term, whose index is `n_i`
---@field ratios frobgen.Local[] arrays, and what each term puts in them
---@field body frobgen.Local[] the rest of a turn
---@field after frobgen.Local[]
