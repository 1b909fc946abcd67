// Identities between the published series of two bodies, in exact arithmetic.
#include <boost/multiprecision/gmp.hpp>
#include <instances/derivation.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

namespace {

using Ratio = boost::multiprecision::mpq_rational;
using Published = TwoBodyQuantity;

ComplexSeries<Real> published(TwoBodyQuantity quantity, std::optional<Mode> mode, const ExactBodies<Ratio>& bodies,
                              std::optional<Order> order = {}) {
    return TwoBodySeries<Ratio>(quantity, mode, bodies, order).rounded<Real>();
}

/// The largest difference between two coefficients, through v^last.
long double mismatch(const Series<Real>& got, const Series<Real>& want, int last) {
    Worst worst;
    for (int k = 0; k <= last; ++k) {
        for (int j = 0; j <= 2; ++j) worst.add(error_beside(got.coefficient(k, j), want.coefficient(k, j), 1));
    }
    return worst.value();
}

const ExactBodies<Ratio> spinning_bodies{Ratio(2, 7), Ratio(3, 5), Ratio(-1, 3)};
const ExactBodies<Ratio> plain_bodies{Ratio(3, 4)};

} // namespace

static_assert(tables::two_body::H_hat(2, 2).coefficient(2, tables::two_body::nu) == Rational(55, 42));

TEST_CASE("at mass ratio 0 the series of two bodies are those of a test mass", "[two_body]") {
    use_digits(40);
    const Derivation<Ratio> derivation;
    const Real a = Real(3) / 5;
    const ExactBodies<Ratio> bodies{Ratio(0), Ratio(3, 5), Ratio(1, 2)};
    for (const Mode mode : detail::select_modes("", 8, {})) {
        const Order order = Order::from_v_power(7 - detail::leading_power(mode));
        const auto same = [&](TwoBodyQuantity ours, Quantity theirs, const ExactBodies<Ratio>& of, const Real& spin) {
            const Series<Real> want = derivation.series(theirs, mode.l, mode.m, order, spin);
            return mismatch(published(ours, mode, of, order).real, want, want.last_power());
        };
        CAPTURE(mode.l, mode.m);
        CHECK(same(Published::flux, Quantity::flux, bodies, a) < 1e-35);
        CHECK(same(Published::delta, Quantity::delta, bodies, a) < 1e-35);
        CHECK(same(Published::rho, Quantity::rho, bodies, mode.m % 2 == 0 ? a : Real(0)) < 1e-35);
    }
    CHECK(mismatch(published(Published::flux, {}, bodies).real, derivation.total(Quantity::flux, pn(4), a), 18) <
          1e-35);
    CHECK(mismatch(published(Published::flux, {}, {Ratio(0)}).real, derivation.total(Quantity::flux, pn(4.5), Real(0)),
                   19) < 1e-35);
    for (const int l : {2, 4, 6, 8, 10}) {
        const Series<Real> got = published(Published::memory, Mode{l, 0}, bodies).real;
        CHECK(mismatch(got, derivation.memory(l, pn(3.5), a), 9) < 1e-35);
    }
}

TEST_CASE("the modes of two bodies sum to their flux", "[two_body]") {
    use_digits(40);
    for (const auto& [bodies, last] : {std::pair(spinning_bodies, 17), std::pair(plain_bodies, 18)}) {
        Series<Real> sum(last);
        for (const Mode mode : detail::select_modes("", 6, {}))
            detail::add_scaled(sum, published(Published::flux, mode, bodies).real, Real(2));
        CHECK(mismatch(sum, published(Published::flux, {}, bodies).real, last) < 1e-35);
    }
}

TEST_CASE("dE = Omega dL for two bodies", "[two_body]") {
    use_digits(40);
    const Series<Real> E = published(Published::conservative_energy, {}, spinning_bodies).real;
    const Series<Real> vL = published(Published::angular_momentum, {}, spinning_bodies).real;
    Series<Real> left(10); // each times v d/dv
    Series<Real> right(10);
    E.for_each([&](int k, int j, const Real& c) {
        left.add(k, j, Real(k * c));
        if (j > 0) left.add(k, j - 1, c);
    });
    vL.for_each([&](int k, int j, const Real& c) {
        right.add(k + 2, j, Real((k - 1) * c));
        if (j > 0) right.add(k + 2, j - 1, c);
    });
    CHECK(mismatch(left, right, 10) < 1e-35);
    CHECK(left.coefficient(2) == -1);
}

TEST_CASE("a series of two bodies that is not published is refused", "[two_body]") {
    CHECK_REFUSED("0 <= order <= 4.5", published(Published::flux, {}, plain_bodies, pn(5)));
    CHECK_REFUSED("0 <= order <= 3,", published(Published::rho, Mode{3, 3}, plain_bodies, pn(3.5)));
    CHECK_REFUSED("not published", published(Published::H_hat, Mode{10, 10}, plain_bodies));
    CHECK_REFUSED("at equal masses", published(Published::f_spin, Mode{2, 1}, {Ratio(1), Ratio(1, 2)}));
    CHECK_REFUSED("-1 < small_spin < 1", published(Published::energy, {}, {Ratio(1), Ratio(0), Ratio(1)}));
}
