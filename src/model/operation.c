#include "model/operation.h"

#include <math.h>

/* Whole powers up to this are multiplied out: several times sooner than pow(), within 4 ulps. */
#define LARGEST_MULTIPLIED_POWER 8

static double power(double base, double exponent)
{
    if (exponent < 1 || exponent > LARGEST_MULTIPLIED_POWER || exponent != (int)exponent)
        return pow(base, exponent);
    double product = base;
    for (int i = 1; i < (int)exponent; i++)
        product *= base;
    return product;
}

static PsUnaryFunction *const library_functions[PS_OP_IF + 1] = {
    [PS_OP_SQRT] = sqrt,   [PS_OP_EXP] = exp,     [PS_OP_LOG] = log,     [PS_OP_LOG10] = log10,
    [PS_OP_SIN] = sin,     [PS_OP_COS] = cos,     [PS_OP_TAN] = tan,     [PS_OP_ASIN] = asin,
    [PS_OP_ACOS] = acos,   [PS_OP_ATAN] = atan,   [PS_OP_SINH] = sinh,   [PS_OP_COSH] = cosh,
    [PS_OP_TANH] = tanh,   [PS_OP_ASINH] = asinh, [PS_OP_ACOSH] = acosh, [PS_OP_ATANH] = atanh,
    [PS_OP_ABS] = fabs,    [PS_OP_FLOOR] = floor, [PS_OP_CEIL] = ceil,   [PS_OP_TRUNC] = trunc,
    [PS_OP_ROUND] = round,
};

PsUnaryFunction *ps_op_function(PsOp op)
{
    return library_functions[op];
}

static double arithmetic(PsOp op, double a, double b)
{
    switch (op) {
    case PS_OP_MULTIPLY:
        return a * b;
    case PS_OP_DIVIDE:
        return a / b;
    case PS_OP_SQUARE:
        return a * a;
    case PS_OP_FIXED_POWER:
    case PS_OP_POWER:
        return power(a, b);
    case PS_OP_ATAN2:
        /* Adding 0 turns −0 into 0, whose sign would otherwise choose between π and −π. */
        return atan2(a + 0.0, b + 0.0);
    case PS_OP_MIN:
        return MIN(a, b);
    case PS_OP_MAX:
        return MAX(a, b);
    case PS_OP_MODULO:
        return fmod(a, b);
    case PS_OP_LESS:
        return a < b;
    case PS_OP_LESS_EQUAL:
        return a <= b;
    case PS_OP_EQUAL:
        return a == b;
    default:
        g_return_val_if_reached(NAN);
    }
}

double ps_op_value(PsOp op, double left, double right)
{
    PsUnaryFunction *function = library_functions[op];
    bool binary = !function && op != PS_OP_SQUARE;
    if (!isfinite(left) || (binary && !isfinite(right)))
        return NAN;
    double value = function ? function(left) : arithmetic(op, left, right);
    return isfinite(value) ? value : NAN;
}

bool ps_op_is_stepped(PsOp op)
{
    return (op >= PS_OP_FLOOR && op <= PS_OP_ROUND) || (op >= PS_OP_LESS && op <= PS_OP_EQUAL);
}

static PsPartials unary(double slope, double bend)
{
    return (PsPartials){.a = slope, .aa = bend};
}

static PsPartials fixed_power_partials(double a, double p, double value)
{
    if (isnormal(value)) {
        double slope = p * (value / a);
        return unary(slope, (p - 1) * (slope / a));
    }
    /* At zero, or where the value underflowed, there is nothing to divide by. */
    return unary(p == 0 ? 0 : p * pow(a, p - 1),
                 p == 0 || p == 1 ? 0 : p * (p - 1) * pow(a, p - 2));
}

static PsPartials power_partials(double a, double b, double value)
{
    PsPartials partials = fixed_power_partials(a, b, value);
    if (a > 0) {
        double logarithm = log(a);
        partials.b = value * logarithm;
        partials.ab = value / a * (1 + b * logarithm);
        partials.bb = partials.b * logarithm;
    }
    return partials;
}

static PsPartials quotient_partials(double b, double value)
{
    double inverse = 1 / b;
    double slope = -value * inverse;
    return (PsPartials){
        .a = inverse, .b = slope, .ab = -inverse * inverse, .bb = -2 * slope * inverse};
}

static PsPartials angle_partials(double y, double x)
{
    double dy = x / (x * x + y * y);
    double dx = -y / (x * x + y * y);
    return (PsPartials){
        .a = dy, .b = dx, .aa = 2 * dx * dy, .ab = dx * dx - dy * dy, .bb = -2 * dx * dy};
}

/* For a function whose slope is sign / √radicand, where the radicand's own slope is −2 · pull. */
static PsPartials inverse_root_partials(double sign, double radicand, double pull)
{
    double slope = sign / sqrt(radicand);
    return unary(slope, slope * pull / radicand);
}

/* `lead` is positive where a is chosen, and negative where b is. */
static PsPartials choice_partials(double lead)
{
    double share = lead == 0 ? 0.5 : lead > 0;
    return (PsPartials){.a = share, .b = 1 - share};
}

PsPartials ps_op_partials(PsOp op, double a, double b, double value)
{
    switch (op) {
    case PS_OP_DIVIDE:
        return quotient_partials(b, value);
    case PS_OP_FIXED_POWER:
        return fixed_power_partials(a, b, value);
    case PS_OP_POWER:
        return power_partials(a, b, value);
    case PS_OP_SQRT:
        /* fabs(), because the root of −0 is −0. */
        return unary(0.5 / fabs(value), -0.25 / (a * value));
    case PS_OP_EXP:
        return unary(value, value);
    case PS_OP_LOG:
        return unary(1 / a, -1 / (a * a));
    case PS_OP_LOG10:
        return unary(M_LOG10E / a, -M_LOG10E / (a * a));
    case PS_OP_SIN:
        return unary(cos(a), -value);
    case PS_OP_COS:
        return unary(-sin(a), -value);
    case PS_OP_TAN:
        return unary(1 + value * value, 2 * value * (1 + value * value));
    case PS_OP_ASIN:
        return inverse_root_partials(1, (1 - a) * (1 + a), a);
    case PS_OP_ACOS:
        return inverse_root_partials(-1, (1 - a) * (1 + a), a);
    case PS_OP_ATAN:
        return unary(1 / (1 + a * a), -2 * a / ((1 + a * a) * (1 + a * a)));
    case PS_OP_ATAN2:
        return angle_partials(a, b);
    case PS_OP_SINH:
        return unary(cosh(a), value);
    case PS_OP_COSH:
        return unary(sinh(a), value);
    case PS_OP_TANH:
        return unary(1 - value * value, -2 * value * (1 - value * value));
    case PS_OP_ASINH:
        return inverse_root_partials(1, a * a + 1, -a);
    case PS_OP_ACOSH:
        return inverse_root_partials(1, (a - 1) * (a + 1), -a);
    case PS_OP_ATANH:
        return unary(1 / (1 - a * a), 2 * a / ((1 - a * a) * (1 - a * a)));
    case PS_OP_ABS:
        return unary((a > 0) - (a < 0), 0);
    case PS_OP_MIN:
        return choice_partials(b - a);
    case PS_OP_MAX:
        return choice_partials(a - b);
    case PS_OP_MODULO:
        return (PsPartials){.a = 1, .b = -round((a - value) / b)};
    default:
        return (PsPartials){0};
    }
}
