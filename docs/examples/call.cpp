// c++ call.cpp $(pkg-config --cflags --libs codls)
#include <codls.h>
#include <cstdio>
#include <vector>

int main()
{
    const int m = 4;
    const int n = 3;
    std::vector<double> a = {2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2}; // by columns
    std::vector<double> b = {1, 0, 0, 0};                               // becomes X
    std::vector<int> jpvt(n);
    const int ldwork = codls_workspace_size(m, n, 1);
    std::vector<double> dwork(ldwork);
    double sval[3];
    int rank = 0;
    const int info = codls_mb02qd('L', 'N', m, n, 1, 1e-15, 0, a.data(), m, b.data(), m, nullptr,
                                  jpvt.data(), &rank, sval, dwork.data(), ldwork);
    if (info != 0) {
        std::fprintf(stderr, "%s\n", codls_info_text(info));
        return 1;
    }
    std::printf("rank %d: %.4f %.4f %.4f\n", rank, b[0], b[1], b[2]);
}
